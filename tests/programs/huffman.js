const leaf = (symbol, weight) => list(list(symbol), weight);
const symbols = tree => head(tree);
const weight = tree => list_ref(tree, 1);
const is_leaf = tree => length(tree) === 2;
const branch = (tree, bit) => list_ref(tree, 2 + bit);
const join = (a, b) => list(append(symbols(a), symbols(b)), weight(a) + weight(b), a, b);
function insert(tree, trees) {
    return is_null(trees) || weight(tree) < weight(head(trees))
        ? pair(tree, trees)
        : pair(head(trees), insert(tree, tail(trees)));
}
function build(trees) {
    return is_null(tail(trees)) ? head(trees) : build(insert(join(head(trees), list_ref(trees, 1)), tail(tail(trees))));
}
function encode(symbol, tree) {
    if (is_leaf(tree)) {
        return null;
    } else {
        const bit = is_null(member(symbol, symbols(branch(tree, 0)))) ? 1 : 0;
        return pair(bit, encode(symbol, branch(tree, bit)));
    }
}
function decode(bits, tree) {
    function follow(rest, here) {
        return is_leaf(here) ? head(symbols(here)) + follow(rest, tree)
             : is_null(rest) ? ""
             : follow(tail(rest), branch(here, head(rest)));
    }
    return follow(bits, tree);
}
const code = build(accumulate(insert, null, list(leaf("a", 8), leaf("b", 3), leaf("c", 1), leaf("d", 1))));
const bits = accumulate((symbol, rest) => append(encode(symbol, code), rest), null, list("b", "a", "d", "c", "a"));
display(length(bits));
decode(bits, code);
