# A round step that gives a narrow panel at most six tics.
decade(span) = 10.0**floor(log10(span / 2.5))
tic_step(span) = decade(span) * (span > 12 * decade(span) ? 5 : span > 6 * decade(span) ? 2 : 1)
