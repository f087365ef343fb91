// Runs Khronos's glTF validator on some files. See fathom.test.browser.
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const { packages, files } = JSON.parse(readFileSync(0, 'utf8'));
const validator = createRequire(join(packages, 'package.json'))('gltf-validator');

const issues = [];
for (const file of files) {
  const report = await validator.validateBytes(new Uint8Array(await readFile(file)), {
    maxIssues: 0,
    externalResourceFunction: async (uri) => new Uint8Array(await readFile(join(dirname(file), decodeURIComponent(uri)))),
  });
  issues.push(report.issues);
}
process.stdout.write(JSON.stringify(issues));
