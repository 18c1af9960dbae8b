import { ChunkBuffer } from '@tickframe/chunk';
import { ColumnList, type ColumnReader, ColumnSource, GroupedColumn, ReaderSet, UngroupedColumn } from '@tickframe/column-source';
import type { ColumnName, Table } from '@tickframe/table';
import { derive, ExpandingNode, namesOf, type TableNode } from '@tickframe/table/internal';
