import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const folder = dirname(fileURLToPath(import.meta.url));
const PRELUDE = `import { inputTable, table } from 'tickframe';
const trades = inputTable({ Sym: 'string!', Price: 'float64!' });
const names = table([{ Sym: 'a', Name: 'A' }]);`;

/** What the compiler says about a program that stands beside this file, one message for each error. */
function messagesOf(text) {
  const root = join(folder, '../../..');
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const path = join(folder, 'program.ts').replaceAll('\\', '/');
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === path ? text : ts.sys.readFile(name));
  const program = ts.createProgram([path], options, host);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(path));
  return errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

test('the compiler names the mistake in a list, and still takes lists of pairs', { timeout: 120_000 }, () => {
  const mistakes = [
    ["trades.add([{ Sym: 'a', Price: '1' }]);", "Type 'string' is not assignable to type 'number'"],
    ["trades.add([{ Sym: 'a', Prize: 1 }]);", "'Prize' does not exist"],
    ["trades.naturalJoin(names, { on: ['Sim'] });", `Type '"Sim"' is not assignable`],
    ["trades.whereIn(names, ['Sim']);", `Type '"Sim"' is not assignable`],
    ["trades.sort(['Sym', 'Prize']);", `Type '"Prize"' is not assignable`],
  ];
  const pairs = [
    "trades.add([['Sym', ['a']], ['Price', [1]]]);",
    "trades.whereIn(names, [['Sym', 'Name']]).sort([['Sym', 'desc']]);",
    "trades.naturalJoin(names, { on: [['Sym', 'Sym']], columns: [['Title', 'Name']] }).sort('Title');",
  ];
  const program = [PRELUDE, ...mistakes.map(([line]) => line), ...pairs].join('\n');
  expect(messagesOf(program)).toEqual(mistakes.map(([, message]) => expect.stringContaining(message)));
});
