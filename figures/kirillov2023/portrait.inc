{{include modes.inc}}
stats {{data starts}} using "x":"y" name "S" nooutput
set logscale xy
set xrange [S_min_x / 1.15:S_max_x * 1.15]
set yrange [S_min_y / 1.3:S_max_y * 1.15]
set xtics add ("0.2" 0.2, "0.5" 0.5, "2" 2, "5" 5, "20" 20, "50" 50)
set ytics add ("0.2" 0.2, "0.5" 0.5, "2" 2, "5" 5, "20" 20, "50" 50)
set xlabel "prey x"
set ylabel "predator y"
set style textbox opaque noborder margins 0.3, 0.3

# R2 and R3 stand to the right of the ray, and the others to its left.
array names[7] = ["R_1", "R_2", "R_3", "Q", "Q̃", "P̃", "P"]
name(point) = names[int(point) + 1]
x_of(low, high) = column("point") >= low && column("point") <= high ? column("x") : NaN
plot x / lambda with lines lt 8 dt 2, \
     {{data paths}} using "x":"y":(mode_colour(column("mode"))) with lines lw 1.3 lc rgb variable, \
     "+" every ::0::0 using (lambda * {{q_y}}):({{q_y}}): \
         (lambda * ({{q_tilde_y}} - {{q_y}})):({{q_tilde_y}} - {{q_y}}) \
         with vectors nohead lw 3 lc rgb black, \
     {{data starts}} using "x":"y" with points lt 8 pt 6 title "start", \
     {{data points}} using (x_of(1, 2)):"y":(name(column("point"))) with labels boxed \
         offset 1.9, -0.5, \
     "" using (x_of(0, 0)):"y":(name(column("point"))) with labels offset -2, 0.3, \
     "" using (x_of(3, 5)):"y":(name(column("point"))) with labels boxed offset -1.5, 0.5, \
     "" using (x_of(6, 6)):"y":(name(column("point"))) with labels boxed offset 1.3, 0.5, \
     "" using (x_of(0, 4)):"y" with points lt 7 pt 7 ps 0.8, \
     "" using (x_of(5, 6)):"y" with points lt 2 pt 7 ps 1.1, \
     @mode_keys
