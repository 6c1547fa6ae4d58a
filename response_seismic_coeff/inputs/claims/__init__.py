"""What a case claims, held against the codes and against the evidence beside it. A finding is a notice."""
