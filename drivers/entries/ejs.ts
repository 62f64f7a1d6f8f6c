import ejs from 'ejs';
import EjsDriver from '../ejs.js';

export default class extends EjsDriver {
  static override readonly modules: Readonly<Record<string, unknown>> = { ejs };
}
