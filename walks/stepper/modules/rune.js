// The runes themselves are symbolic: see ../runes.walk.

function repeat_pattern(n, pattern, rune) {
    return n === 0 ? rune : pattern(repeat_pattern(n - 1, pattern, rune));
}
