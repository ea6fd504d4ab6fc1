import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from '../project-root.ts';
import { generatedFiles } from './generated-files.ts';

for (const [path, content] of Object.entries(await generatedFiles()))
  writeFileSync(join(projectRoot, path), content);
