// A point is a list of x, y and z. A curve is a function from t, between 0 and 1, to a point.

function make_point(x, y) {
    return list(x, y, 0);
}

function make_3D_point(x, y, z) {
    return list(x, y, z);
}

function x_of(point) {
    return head(point);
}

function y_of(point) {
    return head(tail(point));
}

function z_of(point) {
    return head(tail(tail(point)));
}

function unit_circle(t) {
    return make_point(math_cos(2 * math_PI * t), math_sin(2 * math_PI * t));
}

function unit_line(t) {
    return make_point(t, 0);
}

function unit_line_at(y) {
    return t => make_point(t, y);
}

function arc(t) {
    return make_point(math_sin(math_PI * t), math_cos(math_PI * t));
}
