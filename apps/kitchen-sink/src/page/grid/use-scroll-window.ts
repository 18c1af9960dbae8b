import { useRef, useState } from 'react';
import { useSize } from '../use-size.js';

/** As `--row` in theme.css. */
const ROW_HEIGHT = 28;
/** Browsers cap an element's height, so past this a pixel of scrolling stands for more than a pixel of rows. */
const MAX_TRAVEL = 8_000_000;

/** Rows are asked for in blocks, so that a short scroll finds them already here. */
const BLOCK = 16;

export type ScrollWindow = ReturnType<typeof useScrollWindow>;

/** Which of `size` rows a scrolling element shows, under a header one row high. */
export function useScrollWindow(size: number) {
  const ref = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(ref);
  const [scrollTop, setScrollTop] = useState(0);
  const count = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);
  const hidden = Math.max(0, size - count);
  const step = Math.min(ROW_HEIGHT, MAX_TRAVEL / hidden);
  const first = Math.min(hidden, Math.round(scrollTop / step));
  const block = first - (first % BLOCK);
  return {
    ref,
    wanted: { start: Math.max(0, block - BLOCK), end: block + count + 2 * BLOCK },
    first,
    /** The rows that fit whole. */
    count,
    width,
    height,
    travel: hidden * step,
    onScroll: () => setScrollTop(ref.current!.scrollTop),
    reveal(position: number): void {
      const target = Math.min(position, Math.max(first, position - count + 1));
      if (target === first) return;
      ref.current!.scrollTop = target * step;
      setScrollTop(target * step);
    },
  };
}
