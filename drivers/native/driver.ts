import { FamilyDriver } from '../html-template/driver.js';
import { nativeSchema } from './options.js';

/** HTML::Template's syntax, working as a newcomer would expect it to. */
export default class NativeDriver extends FamilyDriver {
  static override readonly type = 'native';
  static override readonly flavour = 'native';
  static override readonly embedTagName = ['embed', 'cgiapp_embed'];
  static override readonly schema: typeof FamilyDriver.schema = nativeSchema;
}
