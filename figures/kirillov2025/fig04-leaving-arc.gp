# run: interaction-map
# caption: The construction behind Lemma 8. As $\lambda$ grows from $\lambda^*$ to
#   {{last_leaving_lambda|3f}}, $H(\lambda)$ moves from $M^*$ back along the bold arc. As far as
#   $M_{\min}$ it is left of the leaving line of $\lambda^*$, and so of that of any larger $\lambda$. Our
#   copy has no caption for this figure, so we follow the text. Illustrated with the oval through
#   $x_0 = {{parameter x0}}$ and $a = {{parameter a}}$, $b = {{parameter b}}$, $m = {{parameter m}}$,
#   $k = {{parameter k}}$, $\varepsilon = {{parameter eps}}$.
{{include oval.inc}}
lambda_star = 1.0 * {{parameter m}} / {{parameter a}} / {{parameter k}}
set label "y = ε" at graph 0.98, first {{parameter eps}} right offset 0, -0.7
set key width -2
plot x / lambda_star with lines lt 8 dt 2 title "ray of λ*", \
     {{parameter eps}} with lines lt 8 lw 0.8, \
     {{data oval}} using "x":"y" with lines lt 3 title "oval", \
     {{data arc}} using "x":"y" with lines lt 2 lw 5 title "H(λ)", \
     {{data line}} using "x":"y" with lines lt 1 title "leaving line", \
     {{data named}} using "x":"y" with points lt 7 pt 7 ps 0.9, \
     "" using (x_of(0)):"y":("M*") with labels offset 0, -1, \
     "" using (x_of(1)):"y":("A*") with labels offset 1, -0.8, \
     "" using (x_of(2)):"y":("N*") with labels offset 1, -0.8, \
     "" using (x_of(3)):"y":("M_{min}") with labels offset 2.7, -0.8
