// Written from the top down, so most names are used before they are declared.
function derive(e, x) {
    return is_number(e) ? 0
         : is_string(e) ? (e === x ? 1 : 0)
         : is_a("+", e) ? sum(derive(left(e), x), derive(right(e), x))
         : is_a("*", e) ? sum(product(left(e), derive(right(e), x)), product(derive(left(e), x), right(e)))
         : error(e, "unknown kind of expression:");
}
function sum(a, b) {
    return is(0, a) ? b : is(0, b) ? a : is_number(a) && is_number(b) ? a + b : list("+", a, b);
}
function product(a, b) {
    return is(0, a) || is(0, b) ? 0 : is(1, a) ? b : is(1, b) ? a : list("*", a, b);
}
const is = (n, e) => is_number(e) && e === n;
const is_a = (operator, e) => head(e) === operator;
const left = e => list_ref(e, 1);
const right = e => list_ref(e, 2);
display_list(derive(list("*", list("*", "x", "y"), list("+", "x", 3)), "x"));
