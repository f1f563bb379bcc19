// Source's list library. The stepper steps these functions as it steps the user's own.

function length(xs) {
    return is_null(xs) ? 0 : 1 + length(tail(xs));
}

function map(f, xs) {
    return is_null(xs) ? null : pair(f(head(xs)), map(f, tail(xs)));
}

function filter(wanted, xs) {
    return is_null(xs) ? null
         : wanted(head(xs)) ? pair(head(xs), filter(wanted, tail(xs)))
         : filter(wanted, tail(xs));
}

function accumulate(combine, initial, xs) {
    return is_null(xs) ? initial : combine(head(xs), accumulate(combine, initial, tail(xs)));
}

function append(xs, ys) {
    return is_null(xs) ? ys : pair(head(xs), append(tail(xs), ys));
}

function reverse(xs) {
    function reverse_onto(rest, done) {
        return is_null(rest) ? done : reverse_onto(tail(rest), pair(head(rest), done));
    }
    return reverse_onto(xs, null);
}

function member(x, xs) {
    return is_null(xs) ? null : x === head(xs) ? xs : member(x, tail(xs));
}

function remove(x, xs) {
    return is_null(xs) ? null : x === head(xs) ? tail(xs) : pair(head(xs), remove(x, tail(xs)));
}

function remove_all(x, xs) {
    return is_null(xs) ? null
         : x === head(xs) ? remove_all(x, tail(xs))
         : pair(head(xs), remove_all(x, tail(xs)));
}

function enum_list(low, high) {
    return low > high ? null : pair(low, enum_list(low + 1, high));
}

function list_ref(xs, index) {
    return index === 0 ? head(xs) : list_ref(tail(xs), index - 1);
}

function build_list(f, count) {
    function build_from(index, done) {
        return index < 0 ? done : build_from(index - 1, pair(f(index), done));
    }
    return build_from(count - 1, null);
}

function for_each(f, xs) {
    if (is_null(xs)) {
        return true;
    } else {
        f(head(xs));
        return for_each(f, tail(xs));
    }
}

function list_to_string(xs) {
    return is_pair(xs)
         ? "[" + list_to_string(head(xs)) + "," + list_to_string(tail(xs)) + "]"
         : stringify(xs);
}

function equal(a, b) {
    return is_pair(a) ? is_pair(b) && equal(head(a), head(b)) && equal(tail(a), tail(b))
         : is_null(a) ? is_null(b)
         : is_number(a) ? is_number(b) && a === b
         : is_string(a) ? is_string(b) && a === b
         : is_boolean(a) ? is_boolean(b) && (a ? b : !b)
         : is_undefined(a) ? is_undefined(b)
         : is_function(b) && a === b;
}
