// Stands for `ejs` in a bundle for a browser or an edge host. The package makes code from a string
// as soon as it is loaded, which those may forbid.
export default {};
