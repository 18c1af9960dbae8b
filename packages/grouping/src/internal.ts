// What Tickframe's own packages share. It may change in any version: programs use the main entry.
export { TouchedSlots } from './touched-slots.js';
