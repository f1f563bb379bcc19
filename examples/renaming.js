// The rate in `tax` is the constant below. The parameter of `bill` is renamed to keep the two apart.
const tax = price => price * rate;
const bill = rate => rate + tax(rate);
const rate = 0.5;
bill(40);
