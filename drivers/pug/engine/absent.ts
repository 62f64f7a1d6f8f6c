// `#pug` in a bundle for a browser or an edge host, where Pug's compiler cannot be loaded.
import { TemplateError } from '../../../src/core/driver-kit.js';

export default {
  get pug(): never {
    const advice = 'Compile the templates ahead, with: anytemplate build FOLDER --out FILE';
    throw new TemplateError(`Pug's compiler runs only on Node. ${advice}`);
  },
};
