import { join } from 'node:path';
import { makeFolder, mustRun } from './programs.js';

/** For 127.0.0.1, and its own authority. */
export async function makeCertificate() {
  const folder = makeFolder();
  const [cert, key] = [join(folder.path, 'cert.pem'), join(folder.path, 'key.pem')];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await mustRun('openssl', [...request.split(' '), '-out', cert, '-keyout', key]);
  return { ...folder, cert, key };
}
