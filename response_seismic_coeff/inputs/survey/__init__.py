"""What is known of the ground beyond its mechanics: soil classes, N values, fines, and what was assumed."""
