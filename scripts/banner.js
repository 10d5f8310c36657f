/** For esbuild, when it makes an ES module: the CommonJS packages in it require Node's own modules. */
export const banner = {
  js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
};
