// Runs one of the servers on loopback. It sends its parent the port, and then its CPU time in
// microseconds whenever it is asked.
import { createServer } from 'node:http';
import { servers } from './servers.js';

const [name, folder] = process.argv.slice(2);
const server = createServer({ keepAliveTimeout: 0 }, await servers[name](folder));
server.listen(0, '127.0.0.1', () => process.send(server.address().port));

process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send(user + system);
});
process.on('disconnect', () => process.exit());
