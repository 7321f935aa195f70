// The server gives out uPlot's WebJar at this path; its types come from the same release on npm.
declare module "*/uPlot.esm.js" {
  import uPlot from "uplot";
  export default uPlot;
}

// The same holds for the YAML library.
declare module "*/vendor/yaml/index.js" {
  export * from "yaml";
}
