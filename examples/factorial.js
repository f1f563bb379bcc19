// A recursive process: the multiplications pile up, and wait for the last call.
function factorial(n) {
    return n === 1 ? 1 : n * factorial(n - 1);
}
factorial(3);
