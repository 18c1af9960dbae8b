import { openStream } from '../src/index.js';

export const schema = { Id: 'int32', Sym: 'string', Price: 'float64' };

/** Short ways to open, read and inspect streams on a suite's server. */
export function streamsOn(server) {
  let made = 0;
  const open = async (options = {}, connection = server.connection) => {
    const name = `s${made++}`;
    return { name, ...(await openStream(connection, { name, schema, ...options })) };
  };
  const rowsOf = async (stream, options) => {
    const reader = stream.read(options);
    using rows = reader.table;
    await reader.caughtUp();
    return rows.toRows();
  };
  const idsOf = async (stream, options) => (await rowsOf(stream, options)).map(({ Id }) => Id);
  const publish = (subject, text) => server.manager.jetstream().publish(subject, text);
  const stateOf = async (name) => (await server.manager.streams.info(name)).state;

  return { open, rowsOf, idsOf, publish, stateOf };
}
