// A tree is null, or a list of its entry, its left branch and its right branch.

function make_empty_tree() {
    return null;
}

function make_tree(value, left, right) {
    return list(value, left, right);
}

function entry(tree) {
    return head(tree);
}

function left_branch(tree) {
    return head(tail(tree));
}

function right_branch(tree) {
    return head(tail(tail(tree)));
}

function is_empty_tree(value) {
    return is_null(value);
}

function is_tree(value) {
    return is_null(value)
        || is_list(value) && length(value) === 3
           && is_tree(left_branch(value)) && is_tree(right_branch(value));
}
