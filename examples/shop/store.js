import { setTimeout as delay } from 'node:timers/promises';

// Stands in for a database: every answer takes a moment.

const PRODUCTS = [
  { id: 'kettle', name: 'Enamel kettle', cents: 4200, hue: 12, blurb: 'Whistles in B flat.' },
  { id: 'pot', name: 'Clay teapot', cents: 3650, hue: 32, blurb: 'Pours without a drip.' },
  { id: 'cups', name: 'Cups & saucers', cents: 2400, hue: 200, blurb: 'A set of four.' },
  { id: 'sencha', name: 'Spring sencha', cents: 1190, hue: 110, blurb: '100 g, first flush.' },
  { id: 'oolong', name: 'Roasted oolong', cents: 1450, hue: 350, blurb: '100 g, charcoal fired.' },
  {
    id: 'mug',
    name: '<script>alert("tea")</script>',
    cents: 1337,
    hue: 265,
    blurb: 'A mug for web developers.',
  },
];

export function createStore({ recommendationDelay = 1200 } = {}) {
  const carts = new Map();
  return {
    async products() {
      await delay(5);
      return PRODUCTS;
    },
    async product(id) {
      await delay(5);
      return PRODUCTS.find((product) => product.id === id);
    },
    async cart(visitor) {
      await delay(20);
      const lines = [...(carts.get(visitor) ?? [])].map(([product, quantity]) => ({
        name: product.name,
        quantity,
        cents: product.cents * quantity,
      }));
      const sum = (key) => lines.reduce((total, line) => total + line[key], 0);
      return { lines, count: sum('quantity'), cents: sum('cents') };
    },
    async addToCart(visitor, product) {
      const cart = carts.get(visitor) ?? new Map();
      carts.set(visitor, cart.set(product, (cart.get(product) ?? 0) + 1));
    },
    async recommendations(exceptId, signal) {
      await delay(recommendationDelay, undefined, { signal });
      return PRODUCTS.filter(({ id }) => id !== exceptId).slice(-3);
    },
  };
}
