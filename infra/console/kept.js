// What a person has set on a page, which must outlast its being drawn again: searches, open folds.
const values = new Map();

export function kept(key, initial) {
  if (!values.has(key)) values.set(key, initial);
  return values.get(key);
}

export const forgetPage = () => values.clear();
