import type { ColumnInfo } from 'tickframe';
import type { Operation, Summary } from '../../messages.js';
import { isNumeric } from '../../summary.js';

const ANY_TYPE: Operation[] = ['countDistinct', 'min', 'max'];
const NUMERIC: Operation[] = ['sum', 'avg', 'median', 'std', ...ANY_TYPE];

const operationsFor = (column: ColumnInfo): Operation[] => (isNumeric(column) ? NUMERIC : ANY_TYPE);

interface Props {
  readonly columns: readonly ColumnInfo[];
  readonly summary: Summary;
  onChange(summary: Summary): void;
}

export function SummaryForm({ columns, summary, onChange }: Props) {
  const { groups, aggregates } = summary;
  const operationsOf = (name: string) => operationsFor(columns.find((column) => column.name === name)!);

  function toggleGroup(name: string): void {
    onChange({ aggregates, groups: groups.includes(name) ? groups.filter((one) => one !== name) : [...groups, name] });
  }

  /** Falls back on an operation that suits the column. */
  function setAggregate(i: number, column: string, wanted: string): void {
    const operation = operationsOf(column).find((one) => one === wanted) ?? operationsOf(column)[0];
    onChange({ groups, aggregates: aggregates.toSpliced(i, 1, { operation, column }) });
  }

  return (
    <div className="form">
      <fieldset>
        <legend>Group by, in the order chosen</legend>
        <div className="controls">
          {columns.map(({ name }) => (
            <button key={name} aria-pressed={groups.includes(name)} onClick={() => toggleGroup(name)}>
              {name}
            </button>
          ))}
        </div>
      </fieldset>
      <fieldset>
        <legend>Aggregates</legend>
        <div className="controls">
          {aggregates.map(({ operation, column }, i) => (
            <div key={i} className="controls line">
              <select
                aria-label="Operation"
                value={operation}
                onChange={({ target }) => setAggregate(i, column, target.value)}
              >
                {operationsOf(column).map((one) => (
                  <option key={one}>{one}</option>
                ))}
              </select>
              <select
                aria-label="Column"
                value={column}
                onChange={({ target }) => setAggregate(i, target.value, operation)}
              >
                {columns.map(({ name }) => (
                  <option key={name} value={name}>
                    {name}
                  </option>
                ))}
              </select>
              <button
                aria-label={`Remove ${operation} of ${column}`}
                onClick={() => onChange({ groups, aggregates: aggregates.toSpliced(i, 1) })}
              >
                ×
              </button>
            </div>
          ))}
          <button
            disabled={columns.length === 0}
            onClick={() => setAggregate(aggregates.length, (columns.find(isNumeric) ?? columns[0]).name, 'avg')}
          >
            Add an aggregate
          </button>
        </div>
      </fieldset>
    </div>
  );
}
