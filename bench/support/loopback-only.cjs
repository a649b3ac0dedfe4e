// Preloaded into a peer that has no setting for its address.
const { Server } = require('node:net');

const { listen } = Server.prototype;
Server.prototype.listen = function (port, ...rest) {
  return listen.call(
    this,
    port,
    '127.0.0.1',
    rest.find((value) => typeof value === 'function'),
  );
};
