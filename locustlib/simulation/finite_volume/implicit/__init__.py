"""Long steps, which only make the explicit solver faster. Start with `ros2.py`."""
