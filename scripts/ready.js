// Installs and builds what is missing, development tools included.
import { build, install } from './checkout.js';

install({ tools: true });
build();
