// A stream is null, or a pair whose tail is a function of no arguments that gives a stream.

function stream_tail(s) {
    return tail(s)();
}

function is_stream(s) {
    return is_null(s)
        || is_pair(s) && is_function(tail(s)) && arity(tail(s)) === 0 && is_stream(stream_tail(s));
}

function list_to_stream(xs) {
    return is_null(xs) ? null : pair(head(xs), () => list_to_stream(tail(xs)));
}

function stream_to_list(s) {
    return is_null(s) ? null : pair(head(s), stream_to_list(stream_tail(s)));
}

function enum_stream(low, high) {
    return low > high ? null : pair(low, () => enum_stream(low + 1, high));
}

function integers_from(n) {
    return pair(n, () => integers_from(n + 1));
}

function build_stream(f, count) {
    function build_from(index) {
        return index >= count ? null : pair(f(index), () => build_from(index + 1));
    }
    return build_from(0);
}

function stream_map(f, s) {
    return is_null(s) ? null : pair(f(head(s)), () => stream_map(f, stream_tail(s)));
}

function stream_filter(wanted, s) {
    return is_null(s) ? null
         : wanted(head(s)) ? pair(head(s), () => stream_filter(wanted, stream_tail(s)))
         : stream_filter(wanted, stream_tail(s));
}

function stream_append(s, t) {
    return is_null(s) ? t : pair(head(s), () => stream_append(stream_tail(s), t));
}

function stream_remove(x, s) {
    return is_null(s) ? null
         : x === head(s) ? stream_tail(s)
         : pair(head(s), () => stream_remove(x, stream_tail(s)));
}

function stream_remove_all(x, s) {
    return is_null(s) ? null
         : x === head(s) ? stream_remove_all(x, stream_tail(s))
         : pair(head(s), () => stream_remove_all(x, stream_tail(s)));
}

function stream_length(s) {
    return is_null(s) ? 0 : 1 + stream_length(stream_tail(s));
}

function stream_reverse(s) {
    function reverse_onto(rest, done) {
        return is_null(rest) ? done : reverse_onto(stream_tail(rest), pair(head(rest), () => done));
    }
    return reverse_onto(s, null);
}

function stream_member(x, s) {
    return is_null(s) ? null : x === head(s) ? s : stream_member(x, stream_tail(s));
}

function stream_for_each(f, s) {
    if (is_null(s)) {
        return true;
    } else {
        f(head(s));
        return stream_for_each(f, stream_tail(s));
    }
}

function stream_ref(s, index) {
    return index === 0 ? head(s) : stream_ref(stream_tail(s), index - 1);
}

function eval_stream(s, count) {
    return count === 0 ? null
         : pair(head(s), count === 1 ? null : eval_stream(stream_tail(s), count - 1));
}
