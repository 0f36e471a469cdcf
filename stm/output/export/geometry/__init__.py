"""What a member's figures and its DXF file both show, worked out without a drawing library."""
