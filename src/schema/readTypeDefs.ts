import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { concatAST, type DocumentNode, parse, Source } from 'graphql';
import { packagePath } from '../packagePath.js';

/** All the SDL files of this folder as one document. */
export function readTypeDefs(): DocumentNode {
  const folder = packagePath('src/schema');
  const names = readdirSync(folder).filter((name) => name.endsWith('.graphql'));
  return concatAST(names.sort().map((name) => parse(new Source(readFileSync(path.join(folder, name), 'utf8'), name))));
}
