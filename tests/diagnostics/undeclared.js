function area(radius) {
    return raduis * radius;
}
