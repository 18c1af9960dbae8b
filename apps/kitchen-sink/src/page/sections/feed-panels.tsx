import type { Client } from '@tickframe/remote';
import type { ComponentProps } from 'react';
import { Chart } from '../chart/chart.js';
import { TableGrid } from '../grid/table-grid.js';
import { TreeGrid } from '../grid/tree-grid.js';
import { declarationOf } from '../panels/code.js';
import { Panel } from '../panels/panel.js';
import { Ranking } from '../panels/ranking.js';

interface Heading {
  readonly title: string;
  readonly hint: string;
}

type TreeProps = ComponentProps<typeof TreeGrid>;

/** What a feed's five panels show. Each reads the query of its own name, except `list`, which names one. */
export interface Panels {
  /** The text of the file that declares the queries. */
  readonly source: string;
  /** How both hierarchies are sorted at first. */
  readonly initialSort: TreeProps['initialSort'];
  readonly rollup: Pick<Heading, 'hint'> & Pick<TreeProps, 'columns' | 'keys' | 'example'>;
  readonly series: Heading & Omit<ComponentProps<typeof Chart>, 'client' | 'name'>;
  readonly top: Pick<Heading, 'hint'> & Pick<ComponentProps<typeof Ranking>, 'label' | 'value'>;
  readonly list: Heading & Pick<ComponentProps<typeof TableGrid>, 'name' | 'columns'>;
  readonly tree: Heading & Pick<TreeProps, 'columns'>;
}

export function FeedPanels({ client, panels }: { readonly client: Client; readonly panels: Panels }) {
  const { source, initialSort, rollup, series, top, list, tree } = panels;
  const query = (name: string) => declarationOf(source, name);
  return (
    <>
      <Panel title="Rollup" hint={rollup.hint} query={query('rollup')} span={5}>
        <TreeGrid {...rollup} client={client} name="rollup" label="rollup" initialSort={initialSort} />
      </Panel>
      <Panel title={series.title} hint={series.hint} query={query('series')} span={7}>
        <Chart {...series} client={client} name="series" />
      </Panel>
      <Panel title="Top ten" hint={top.hint} query={query('top')} span={3} isShort>
        <Ranking {...top} client={client} name="top" />
      </Panel>
      <Panel title={list.title} hint={list.hint} query={query(list.name)} span={5} isShort>
        <TableGrid {...list} client={client} label={list.title.toLowerCase()} />
      </Panel>
      <Panel title={tree.title} hint={tree.hint} query={query('tree')} span={4} isShort>
        <TreeGrid
          {...tree}
          client={client}
          name="tree"
          label={tree.title.toLowerCase()}
          initialSort={initialSort}
          isOpen
        />
      </Panel>
    </>
  );
}
