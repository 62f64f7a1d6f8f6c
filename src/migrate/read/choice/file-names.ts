import { posix } from 'node:path';

// What the name of a file says, whatever is in it.

function anyExtension(list: string): RegExp {
  return new RegExp(`\\.(?:${list.trim().split(/\s+/).join('|')})$`, 'i');
}

const PAGE = anyExtension(
  'html? [xsit]html tm?pl template inc jinja2? j2 twig nunj(?:ucks)? jade hjs',
);
const TEXT = anyExtension('te?xt xml rss atom e?mail eml csv ics');
const PROGRAM_OR_MEDIA = anyExtension(`
  p[lm] f?cgi psgi t [cm]?[jt]sx? vue svelte map py rb erb php jsp aspx? go java
  pod md mdx markdown rst adoc pot? json ya?ml lock log patch diff snap
  png jpe?g gif webp ico woff2? [ot]tf eot pdf zip gz mp[34]`);
const MANUAL =
  /^(?:README|CHANGE(?:S|LOG)|LICEN[CS]E|COPYING|INSTALL|TODO|NEWS|NOTES|CONTRIBUTING|AUTHORS)(?:[-_][\w-]+)?(?:\.te?xt|\.1st)?$/i;
const BACKUP =
  /^#.*#$|~$|,v$|\.(?:old|orig|bak|backup|bk|rej|save?|sw[op]|tmp|prev|dpkg-\w+|rpm\w+)\d*$/i;

/** Templates of many languages have such an extension, so only tags can tell which. */
export function isPage(name: string): boolean {
  return PAGE.test(name);
}

/** Mails and feeds, which have no code that could be taken for a tag. */
export function isText(name: string): boolean {
  return TEXT.test(name);
}

/** Programs and manuals, which may well quote a tag, and files that are no text. */
export function isNeverTemplate(name: string): boolean {
  return PROGRAM_OR_MEDIA.test(name) || MANUAL.test(posix.basename(name));
}

/** Also `page.tmpl.2019` or `page.tmpl_v1`, if `page.tmpl` is among the files. */
export function isBackup(name: string, files: ReadonlySet<string>): boolean {
  if (BACKUP.test(posix.basename(name))) return true;
  if (isPage(name) || isText(name)) return false;
  const original = /^(.*\.[a-z]\w*?)[-_. ][^/]*$/i.exec(name)?.[1];
  return original !== undefined && files.has(original);
}

export function extensionOf(name: string): string {
  return posix.extname(name).toLowerCase();
}

export function withoutExtension(name: string): string {
  return name.slice(0, name.length - extensionOf(name).length);
}

/** Where the name's ending stands among the extensions, or -1. */
export function indexOfEnding(name: string, extensions: readonly string[]): number {
  return extensions.findIndex((ending) => name.toLowerCase().endsWith(ending.toLowerCase()));
}
