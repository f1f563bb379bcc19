// What a student has written for each exercise, and which ones they have solved. The browser keeps it.

const KEY = "sitta-course";

/** @typedef {{draft?: string, isSolved?: boolean}} Standing */

/** @type {Record<string, Standing>} It serves alone in a browser that gives the page no storage. */
let standings = {};

/** @type {(title: string) => Standing} */
export function standingIn(title) {
  try {
    // Another tab may have got further.
    standings = {...standings, ...JSON.parse(localStorage.getItem(KEY) ?? "{}")};
  } catch {
    // Nothing was kept.
  }
  return standings[`exercise ${title}`] ?? {};
}

/** @type {(title: string, change: Standing) => void} */
export function noteStanding(title, change) {
  const standing = {...standingIn(title), ...change};
  standings[`exercise ${title}`] = standing;
  try {
    localStorage.setItem(KEY, JSON.stringify(standings));
  } catch {
    // It lasts for as long as the page is open.
  }
}
