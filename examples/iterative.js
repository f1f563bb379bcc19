// An iterative process: the program stays the same size, because nothing waits for a call.
function power(base, exponent, product) {
    return exponent === 0 ? product : power(base, exponent - 1, product * base);
}
power(2, 3, 1);
