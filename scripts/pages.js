// A folder src/…/page becomes the one file dist/…/page.html, with its script and styles inside.
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';

/** A script or a stylesheet with all that it imports. esbuild escapes whatever would end its element. */
async function bundleForPage(path, define = {}) {
  const options = { bundle: true, minify: true, target: 'es2022', write: false, logLevel: 'warning' };
  const { outputFiles } = await build({ ...options, entryPoints: [path], define });
  return outputFiles[0].text;
}

const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** The page may run its own script and load nothing, beyond what `scripts` and `others` add to its policy. */
async function buildPage(folder, { scripts = '', others, define }) {
  const script = await bundleForPage(`src/${folder}/main.ts`, define);
  const style = await bundleForPage(`src/${folder}/style.css`);
  const policy = `default-src 'none'; script-src ${hashOf(script)} ${scripts}; style-src ${hashOf(style)}; img-src data:; ${others}`;
  const head = [
    `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    `<style>${style}</style>`,
    `<script type="module">${script}</script>`,
    '</head>',
  ];
  const html = readFileSync(`src/${folder}/index.html`, 'utf8').replace('</head>', () => head.join('\n'));
  mkdirSync(dirname(`dist/${folder}`), { recursive: true });
  writeFileSync(`dist/${folder}.html`, html);
}

export async function buildPages() {
  await buildPage('sinks/live/page', { others: "connect-src 'self'" });
  await buildPage('lab/page', {
    scripts: "'wasm-unsafe-eval'",
    others: "worker-src blob:; form-action 'none'",
    define: { WORKER: JSON.stringify(await bundleForPage('src/lab/page/worker.ts')) },
  });
}
