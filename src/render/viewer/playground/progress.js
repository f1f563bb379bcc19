// A student's progress in the course: their draft of each exercise, and whether it is solved. It is
// kept in the browser's local storage.

const KEY = "sitta-course";

/** @typedef {{draft?: string, isSolved?: boolean}} Progress */

/** @type {Record<string, Progress>} A copy of the storage, which a browser may deny us. */
let allProgress = {};

/** @type {(title: string) => Progress} */
export function progressIn(title) {
  try {
    // Another tab may have got further.
    allProgress = {...allProgress, ...JSON.parse(localStorage.getItem(KEY) ?? "{}")};
  } catch {
    // The storage is denied or damaged, so the copy serves.
  }
  return allProgress[`exercise ${title}`] ?? {};
}

/** @type {(title: string, change: Progress) => void} */
export function noteProgress(title, change) {
  const progress = {...progressIn(title), ...change};
  allProgress[`exercise ${title}`] = progress;
  try {
    localStorage.setItem(KEY, JSON.stringify(allProgress));
  } catch {
    // Without storage, the progress lasts for as long as the page is open.
  }
}
