// Writes each package's declarations beside its JavaScript.
import { entryPoints } from '../workspaces.mjs';
import { declarationsOf, writeFile } from './declarations.mjs';

for (const { path, text } of declarationsOf(entryPoints)) writeFile(path.replace('/src/', '/dist/'), text);
