// `#ejs` in a bundle for a browser or an edge host, which does without the package.
export default function loadEjs(): unknown {
  return {};
}
