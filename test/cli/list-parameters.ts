export const CHANNEL =
  'ssep2d --length 6 --width 3 --particles 9 --side-rate 0.5 --epsilon 0.3 --seed 1 --warm-up 50.1';
export const PAIR = '[{"q":0},{"p":0.2,"x":1}]';
