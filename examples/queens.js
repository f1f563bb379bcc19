// Counts the ways to place eight queens. It takes millions of steps, so run it with --result.
function is_safe(row, earlier, distance) {
    return is_null(earlier)
        || (head(earlier) !== row
            && math_abs(head(earlier) - row) !== distance
            && is_safe(row, tail(earlier), distance + 1));
}
function flatmap(f, xs) {
    return accumulate(append, null, map(f, xs));
}
function queens(size, columns) {
    return columns === 0
        ? list(null)
        : flatmap(earlier => map(row => pair(row, earlier),
                                 filter(row => is_safe(row, earlier, 1), enum_list(1, size))),
                  queens(size, columns - 1));
}
length(queens(8, 8));
