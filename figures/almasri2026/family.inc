family using 1:2:($4 > 0 ? $3 : NaN) with lines lt 7 lw 3, \
      family using 1:2:($4 > 0 ? NaN : $3) with lines lt 7 lw 3 dt (3, 2)
