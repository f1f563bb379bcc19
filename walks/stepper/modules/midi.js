// MIDI numbers the notes by semitones. Middle C, which is called C4, is 60.

function midi_note_to_frequency(note) {
    return 440 * math_pow(2, (note - 69) / 12);
}

function letter_name_to_midi_note(name) {
    const letter = char_at(name, 0);
    const step = letter === "C" || letter === "c" ? 0
               : letter === "D" || letter === "d" ? 2
               : letter === "E" || letter === "e" ? 4
               : letter === "F" || letter === "f" ? 5
               : letter === "G" || letter === "g" ? 7
               : letter === "A" || letter === "a" ? 9
               : letter === "B" || letter === "b" ? 11
               : error(name, "this is no name of a note:");
    const sign = char_at(name, 1);
    const shift = is_undefined(sign) ? 0 : sign === "#" ? 1 : sign === "b" ? -1 : 0;
    const octave = char_at(name, 1 + math_abs(shift));
    return 12 * (1 + (is_undefined(octave) ? 4 : parse_int(octave, 10))) + step + shift;
}

function letter_name_to_frequency(name) {
    return midi_note_to_frequency(letter_name_to_midi_note(name));
}
