import { createApp } from './app.js';
import { createStore } from './store.js';

const port = Number(process.env.PORT ?? 3000);
const server = createApp(createStore()).listen(port, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`The shop is open at http://127.0.0.1:${server.address().port}/`);
});
