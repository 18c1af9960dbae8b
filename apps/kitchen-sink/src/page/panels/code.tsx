const TEXTS = /'[^'\n]*'|"(?:[^"\\\n]|\\.)*"/g;
/** Splits at strings and method names, which `split` then leaves at the odd positions. */
const TOKEN = new RegExp(String.raw`(${TEXTS.source}|(?<=\.)\w+(?=\())`);

export function Code({ text }: { readonly text: string }) {
  return (
    <pre className="code" tabIndex={0}>
      {text.split(TOKEN).map((piece, i) => (
        <span key={i} className={i % 2 === 0 ? undefined : /^\w/.test(piece) ? 'verb' : 'text'}>
          {piece}
        </span>
      ))}
    </pre>
  );
}

/** The verbs that a query chains, in order. */
export const verbsOf = (query: string): string[] =>
  [...query.replace(TEXTS, '').matchAll(/(?<!\bagg|\bop)\.(\w+)\(/g)].map(([, verb]) => verb);

/** The declaration of one export, out of a module's source. */
export function declarationOf(source: string, name: string): string {
  const blocks = source.split(/^export /m);
  return blocks.find((block) => block.startsWith(`const ${name} `))!.trim();
}
