// The list library is written in Source, so its functions are stepped like your own.
const squares = map(n => n * n, list(1, 2, 3));
display_list(squares, "squares:");
debugger;
accumulate((n, sum) => n + sum, 0, squares);
