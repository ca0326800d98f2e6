\\ The baseline for roots.py: uncertified roots in PARI/GP, by direct summation and solve().

\\ How many terms bring k^2 w_k rho^k below 10^-digits, relative to the pole number `deepest`.
term_count(a, rho, deepest, digits) =
{
  my(n = deepest + 1, goal = -digits * log(10));
  until (lngamma(a + n) - lngamma(a) - lngamma(n + 1) + 2 * log(n) + (n - deepest) * log(rho) <= goal,
    n += n \ 8 + 1);
  n + 1;
}

\\ The first `count` roots x of one sector.
sector_roots(a, is_radial, rho, count, digits) =
{
  my(n = term_count(a, rho, count + 2, digits), pole = powers(rho, n - 1), residue = vector(n));
  my(weight = 1., found = List(), m = 0, secular);
  for (i = 1, n, residue[i] = weight * pole[i]; weight *= (a + i - 1) / i);
  secular = if (is_radial,
    x -> my(t = vector(n, i, residue[i] / (pole[i] - x)));
         vecsum(t) * sum(k = 1, n - 1, k^2 * t[k + 1]) - sqr(sum(k = 1, n - 1, k * t[k + 1])),
    x -> sum(i = 1, n, residue[i] / (pole[i] - x)));
  while (#found < count && m <= count,
    my(top = pole[m + 1], bottom = pole[m + 2], inset = 1e-18 * (top - bottom));
    my(smooth = x -> secular(x) * (top - x) * (x - bottom));
    if (sign(smooth(bottom + inset)) != sign(smooth(top - inset)),
      listput(found, solve(x = bottom + inset, top - inset, smooth(x))));
    m++);
  Vec(found);
}

\\ The first `count` eigenvalues of sectors 0, 1 and 2, one after another.
eigenvalues(d, beta, count, digits) =
{
  localprec(digits + 10);
  my(omega = sqrt(4 * beta^2 + 1), q = (omega - 1) / (omega + 1));
  concat([(1 - q)^d * q^l * sector_roots(d / 2 + l, l == 0, q^2, count, digits + 10) | l <- [0..2]]);
}
