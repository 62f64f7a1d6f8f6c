import pug from 'pug';
import PugDriver from '../pug.js';

export default class extends PugDriver {
  static override readonly modules: Readonly<Record<string, unknown>> = { pug };
}
