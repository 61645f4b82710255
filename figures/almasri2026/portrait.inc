# Two trajectories from their starts (circles), their attractors, and the lost family.
array is_rest[2]
do for [k = 1:2] {
    stats [*:*][*:*] attractors every :::k - 1::k - 1 using 1 nooutput
    is_rest[k] = STATS_max == 0
}
shown = trajectories . " " . attractors . " " . family
{{include space.inc}}
splot family using 1:2:3 with lines lt 7 lw 2.5, \
      for [k = 1:2] trajectories every :::k - 1::k - 1 using 2:3:4 with lines lt (7 - k) lw 1.3, \
      for [k = 1:2] trajectories every ::0:k - 1:0:k - 1 using 2:3:4 with points lt 7 pt 6 lw 1, \
      for [k = 1:2] attractors every :::k - 1::k - 1 using 2:3:4 with lines lt k lw 2.5, \
      for [k = 1:2] attractors every ::0:k - 1:0:k - 1 using 2:3:4 \
          with points lt k pt (is_rest[k] ? 7 : -1) ps 1.2
