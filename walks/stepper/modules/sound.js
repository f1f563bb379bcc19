// A wave is a function from seconds to an amplitude. A sound is a pair of a wave and a duration.

function make_sound(wave, duration) {
    return pair(t => t >= duration ? 0 : wave(t), duration);
}

function get_wave(sound) {
    return head(sound);
}

function get_duration(sound) {
    return tail(sound);
}

function is_sound(value) {
    return is_pair(value) && is_function(head(value)) && is_number(tail(value));
}

function silence_sound(duration) {
    return make_sound(t => 0, duration);
}

function sine_sound(frequency, duration) {
    return make_sound(t => math_sin(2 * math_PI * frequency * t), duration);
}
