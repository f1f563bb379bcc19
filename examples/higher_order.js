// Functions are values: they go in as arguments, and come out as results.
const compose = (f, g) => x => f(g(x));
const add = n => x => x + n;
const square = x => x * x;
compose(square, add(1))(6);
