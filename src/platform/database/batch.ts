import pg from 'pg';

export interface BatchStatement {
  readonly text: string;
  readonly values: unknown[];
  /** Empty for one that is not to be kept prepared. */
  readonly name: string;
}

/** What node-postgres has for queries that speak the protocol themselves, and its types lack. */
interface Internals {
  utils: { prepareValue(value: unknown): unknown };
  Query: new (
    config: object,
  ) => pg.Submittable & {
    handleDataRow(message: unknown): void;
    handleCommandComplete(message: unknown, connection: pg.Connection): void;
  };
}

const { Query, utils } = pg as unknown as Internals;

/**
 * Sends statements in one packet, and gives the last one's result. After one that fails, the server skips the rest.
 * @param parsed the names that the connection has prepared
 */
export function runBatch(
  client: pg.ClientBase,
  parsed: Set<string>,
  statements: readonly BatchStatement[],
): Promise<pg.QueryResult> {
  return new Promise((resolve, reject) => {
    const callback = (error: Error | null, result: pg.QueryResult) => {
      if (error) return reject(error);
      for (const { name } of statements) if (name) parsed.add(name);
      resolve(result);
    };
    client.query(new Batch(statements, parsed, callback));
  });
}

class Batch extends Query {
  /** How many statements' answers are still to be passed over. */
  #earlier: number;
  readonly #values: unknown[][];

  constructor(
    private readonly statements: readonly BatchStatement[],
    private readonly parsed: ReadonlySet<string>,
    callback: (error: Error | null, result: pg.QueryResult) => void,
  ) {
    super({ text: '', queryMode: 'extended', callback });
    this.#earlier = statements.length - 1;
    // Here, since a value that throws must not leave half a batch on the wire.
    this.#values = statements.map(({ values }) => values.map((value) => utils.prepareValue(value)));
  }

  prepare(connection: pg.Connection): void {
    for (const [index, { name, text }] of this.statements.entries()) {
      if (!this.parsed.has(name)) {
        // A batch that failed may have prepared it.
        if (name) connection.close({ type: 'S', name }, true);
        connection.parse({ name, text, types: [] }, true);
      }
      connection.bind({ statement: name, values: this.#values[index] as string[] }, true);
      if (index === this.#earlier) connection.describe({ type: 'P' }, true);
      connection.execute(null, true);
    }
    connection.sync();
  }

  override handleDataRow(message: unknown): void {
    if (this.#earlier === 0) super.handleDataRow(message);
  }

  override handleCommandComplete(message: unknown, connection: pg.Connection): void {
    if (this.#earlier === 0) super.handleCommandComplete(message, connection);
    else this.#earlier--;
  }
}
