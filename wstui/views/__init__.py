"""The app's views: what each draws and says, and what its keys do. Start with base.py."""
