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

// Whether a symbolic value is a sound is not known, so the question stays symbolic too.
function is_sound(value) {
    return is_pair(value) ? is_function(head(value)) && is_number(tail(value))
         : is_null(value) || is_number(value) || is_string(value) || is_boolean(value)
           || is_undefined(value) || is_function(value) ? false
         : symbolic_is_sound(value);
}

function silence_sound(duration) {
    return make_sound(t => 0, duration);
}

function sine_sound(frequency, duration) {
    return make_sound(t => math_sin(2 * math_PI * frequency * t), duration);
}

// Sounds are joined only if all are known. With a symbolic one among them, the whole is symbolic.

function consecutively(sounds) {
    const then = (first, rest) => make_sound(
        t => t < get_duration(first) ? get_wave(first)(t) : get_wave(rest)(t - get_duration(first)),
        get_duration(first) + get_duration(rest));
    return accumulate((sound, others) => is_pair(sound) && is_sound(sound) && others, true, sounds)
         ? accumulate(then, silence_sound(0), sounds)
         : symbolic_consecutively(sounds);
}

function simultaneously(sounds) {
    const total = t => accumulate((sound, sum) => get_wave(sound)(t) + sum, 0, sounds);
    return accumulate((sound, others) => is_pair(sound) && is_sound(sound) && others, true, sounds)
         ? make_sound(t => total(t) / length(sounds),
                      accumulate((sound, most) => math_max(get_duration(sound), most), 0, sounds))
         : symbolic_simultaneously(sounds);
}
