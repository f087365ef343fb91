// Calls the default export of a module in Chromium, on SwiftShader. See fathom.test.browser.
// The job comes as JSON on standard input, and the result goes to standard output.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const { chromiumPath, packages, folders, module, input } = JSON.parse(readFileSync(0, 'utf8'));
const { chromium } = createRequire(join(packages, 'package.json'))('playwright-core');

const imports = { three: '/three/build/three.module.js', 'three/addons/': '/three/examples/jsm/' };
const emptyPage = `<!doctype html><link rel="icon" href="data:,">
<script type="importmap">${JSON.stringify({ imports })}</script><body></body>`;

// Every request is answered from the folders or refused, so the page needs no server and reaches no network.
function serve(route) {
  const url = new URL(route.request().url());
  if (url.protocol === 'blob:') return route.continue();
  if (url.hostname !== 'localhost') return route.abort();
  if (url.pathname === '/') return route.fulfill({ contentType: 'text/html', body: emptyPage });
  const [, folder, ...rest] = decodeURIComponent(url.pathname).split('/');
  const path = folders[folder] && join(folders[folder], ...rest);
  return route.fulfill(path && existsSync(path) ? { path } : { status: 404 });
}

const browser = await chromium.launch({
  executablePath: chromiumPath,
  args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic'],
});
try {
  const page = await browser.newPage();
  page.on('console', (message) => console.error(`${message.type()}: ${message.text()}`));
  await page.route('**/*', serve);
  await page.goto('http://localhost/');
  // As text, since Playwright is slow to carry large arrays.
  const result = await page.evaluate(
    async ([url, text]) => JSON.stringify((await (await import(url)).default(JSON.parse(text))) ?? null),
    [`/test/${module}`, JSON.stringify(input)],
  );
  process.stdout.write(result);
} finally {
  await browser.close();
}
