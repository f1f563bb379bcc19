// Functions that apply another several times.

function repeat(f, n) {
    return n === 0 ? x => x : x => f(repeat(f, n - 1)(x));
}

function twice(f) {
    return x => f(f(x));
}

function thrice(f) {
    return x => f(f(f(x)));
}
