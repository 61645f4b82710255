# The column "curve" of a course is its regime: P2, P21, P1, P-, P+.
regime_colour(r) = r == 0 ? 0x009E73 : r == 1 ? 0xE69F00 : r == 2 ? 0xCC79A7 : r == 3 ? 0x777777 : 0
regime_keys = 'keyentry with lines lw 3 lc rgb green title "interaction P_2", '. \
              'keyentry with lines lw 3 lc rgb orange title "migration P_{21}", '. \
              'keyentry with lines lw 3 lc rgb grey title "departure P_−", '. \
              'keyentry with lines lw 3 lc rgb purple title "prey alone P_1", '. \
              'keyentry with lines lw 3 lc rgb black title "arrival P_+"'
lasting_regime_keys = 'keyentry with lines lw 3 lc rgb green title "interaction P_2", '. \
                      'keyentry with lines lw 3 lc rgb orange title "migration P_{21}", '. \
                      'keyentry with lines lw 3 lc rgb purple title "prey alone P_1"'

# The labels of M2 and M3 stand to the right of their points, and the others to the left.
corner(right) = (abs(column("index") - 2.5) < 1) == right ? sprintf("M_%d", column("index")) : ""
