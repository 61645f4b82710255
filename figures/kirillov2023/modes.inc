# The column "mode" is 0 for the interaction, 1 for the refuge and 2 for sliding.
mode_colour(mode) = mode == 0 ? 0x009E73 : mode == 1 ? 0xE69F00 : 0x000000
mode_keys = 'keyentry with lines lw 2 lc rgb green title "interaction", '. \
            'keyentry with lines lw 2 lc rgb orange title "refuge", '. \
            'keyentry with lines lw 3 lc rgb black title "sliding"'
lambda = 1.0 * {{parameter lambda}}
