"""Matrix analysis of the frame without its soil: stiffness, modes and collapse."""
