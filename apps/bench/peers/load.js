// An import resolves from the file that makes it, so the peers are loaded from this folder.
export const load = (name) => import(name);
