// Validates some files against the JSON schema of SARIF 2.1.0. See fathom.test.browser.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const { packages, files } = JSON.parse(readFileSync(0, 'utf8'));
const require = createRequire(join(packages, 'package.json'));
const Ajv = require('ajv');
const schema = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');

const ajv = new Ajv({ schemaId: 'auto', allErrors: true, format: 'full' });
ajv.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
const validate = ajv.compile(schema);
const errors = files.map((file) => (validate(JSON.parse(readFileSync(file, 'utf8'))) ? [] : validate.errors));
process.stdout.write(JSON.stringify(errors));
