"""The parts that dialogs and the app are drawn with."""
