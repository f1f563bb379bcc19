const n = 58;
1 + length(n);
