// Run by `kin build` under Node: bundles the page's scripts, and compiles Python with the Pyodide that will run it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const [task, ...rest] = process.argv.slice(2);
const here = fileURLToPath(new URL(".", import.meta.url));

if (task === "scripts") {
  const [source, outdir] = rest;
  const { build } = await import("esbuild");
  const onlyWoff2 = {
    name: "only-woff2",
    setup: (bundler) => bundler.onLoad({ filter: /katex.*\.css$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/,url\([^)]*\.(woff|ttf)\) format\("\w+"\)/g, ""),
      loader: "css",
    })),
  };
  const { metafile } = await build({
    entryPoints: ["page", "worker"].map((name) => join(source, "js", `${name}.js`)),
    outdir, bundle: true, minify: true, splitting: true, format: "esm", target: "es2022", metafile: true,
    nodePaths: [join(here, "node_modules")], loader: { ".woff2": "file" }, assetNames: "fonts/[name]",
    plugins: [onlyWoff2], logLevel: "error",
  });
  const page = Object.entries(metafile.outputs).find(([path]) => path.endsWith("page.js"))[1];
  console.log(page.imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path.split("/").pop()).join("\n"));
} else {
  const [source, target] = rest;
  const { loadPyodide } = await import("pyodide");
  const python = await loadPyodide();
  python.FS.writeFile("/source.zip", readFileSync(source));
  python.runPython(readFileSync(join(here, "bytecode.py"), "utf8"));
  python.globals.get("compile_zip")(task === "library");
  writeFileSync(target, python.FS.readFile("/target.zip"));
}
